namespace PiLocator.Station.Wiring;

/// <summary>Where the page is, for the displays to show. Both are null until it is served.</summary>
internal sealed class PageLink
{
    private readonly TaskCompletionSource _served = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends when the page is first served.</summary>
    public Task Served => _served.Task;

    /// <summary>Holds no secret, so it may go into a log.</summary>
    public string? Address { get; private set; }

    /// <summary>The link that lets a phone in, for a QR code; null where no key is asked.</summary>
    public string? WithKey { get; private set; }

    public void Set(string address, string? withKey)
    {
        // A display that sees the address may ask for the key next.
        WithKey = withKey;
        Address = address;
        _served.TrySetResult();
    }
}

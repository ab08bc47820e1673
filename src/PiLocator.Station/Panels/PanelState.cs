using PiLocator.Drawing.Panels;

namespace PiLocator.Station.Panels;

/// <summary>What the panel and its buttons share.</summary>
internal sealed class PanelState(TimeProvider clock)
{
    /// <summary>The hunter may have no hand free to go back to the arrow.</summary>
    public static readonly TimeSpan ViewLasts = TimeSpan.FromMinutes(1);

    private readonly TaskCompletionSource _attached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Choice? _choice;

    /// <summary>Done once a panel has answered. Until then the pins are left alone: they may be another board's.</summary>
    public Task Attached => _attached.Task;

    /// <summary>The view that the hunter chose lately, if any.</summary>
    public View? Chosen => _choice is { } choice && clock.GetElapsedTime(choice.At) < ViewLasts ? choice.View : null;

    public void Attach() => _attached.TrySetResult();

    public void NextView() =>
        _choice = new((View)(((int)(Chosen ?? View.Arrow) + 1) % Enum.GetValues<View>().Length), clock.GetTimestamp());

    private sealed record Choice(View View, long At);
}

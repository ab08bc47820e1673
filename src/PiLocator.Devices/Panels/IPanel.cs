namespace PiLocator.Devices.Panels;

/// <summary>A small screen. It is sent whole frames, so one that was disturbed is right again with the next.</summary>
internal interface IPanel : IDisposable
{
    /// <param name="pixels">RGB565, row by row from the top left.</param>
    void Show(ReadOnlySpan<ushort> pixels);
}

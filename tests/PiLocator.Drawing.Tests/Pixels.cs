using SkiaSharp;

namespace PiLocator.Drawing.Tests;

internal static class Pixels
{
    /// <summary>Where a picture has a colour.</summary>
    public static SKPointI[] Where(this SKBitmap picture, Func<SKColor, bool> wanted)
    {
        var width = picture.Width;
        return [.. picture.Pixels.Index().Where(pixel => wanted(pixel.Item))
            .Select(pixel => new SKPointI(pixel.Index % width, pixel.Index / width))];
    }
}

using SkiaSharp;

namespace PiLocator.Drawing;

internal static class Picture
{
    /// <summary>A drawing on white, as the bytes of a PNG file.</summary>
    /// <param name="scale">Pixels to each unit of the drawing: 2 keeps it sharp on a phone.</param>
    public static byte[] Png(int width, int height, Action<SKCanvas> draw, float scale = 1)
    {
        using var bitmap = new SKBitmap((int)(width * scale), (int)(height * scale), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale(scale);
        draw(canvas);
        using var png = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }
}

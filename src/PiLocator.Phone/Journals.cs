using System.Text;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Phone;

/// <summary>Begins hunts whose journals the browser keeps, and takes the latest up again after a reload.</summary>
/// <param name="latestFiles">Names and texts, by turns.</param>
internal sealed class Journals(double carrierHz, string? latest, string[] latestFiles)
{
    private readonly HashSet<string?> _names = [latest];

    public static JournalReader Read(string hunt, string[] files) =>
        new(hunt, name =>
            Array.IndexOf(files, name) is >= 0 and var index ? new MemoryStream(Encoding.UTF8.GetBytes(files[index + 1])) : null);

    public Hunt Begin(DateTime now)
    {
        var header = new HuntHeader(now, carrierHz);
        var names = Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? header.Name : $"{header.Name}-{number}");
        header = header with { Name = names.First(_names.Add) };
        foreach (var (file, text) in JournalFormat.NewFiles(header))
            Browser.Append(header.Name, file, text);
        return Journalled(header);
    }

    /// <summary>As on the station: if it is for this carrier, and was last heard within the hour.</summary>
    public Hunt? Resume(DateTime now)
    {
        try
        {
            return latest is null ? null : Read(latest, latestFiles).Resume(now, carrierHz, Journalled);
        }
        catch (InputException)
        {
            // It stays among the past hunts, where opening it says what is wrong.
            return null;
        }
    }

    private Hunt Journalled(HuntHeader header) => new(header, new() { CarrierHz = carrierHz }, variationDeg: null, entry =>
    {
        var (file, text) = JournalFormat.Row(entry);
        Browser.Append(header.Name, file, text);
    });
}

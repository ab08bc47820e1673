using System.Text.Json;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Settings;

namespace PiLocator.Formats.State;

/// <summary>A command from the page: <c>{"command": "mark"}</c>, or <c>{"command": "follow", "beacon": 2}</c>.</summary>
internal static class CommandJson
{
    private const string Usage =
        """A command is {"command": NAME}, where NAME is mark, unmark, pause, resume, new-hunt, follow with "beacon": ID, """
        + """choose, perhaps with "beacon": ID, found, perhaps with "place": TEXT, or unfound.""";

    /// <exception cref="InputException">It is no command.</exception>
    public static HuntCommand Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.GetProperty("command").GetString() switch
            {
                "mark" => HuntCommand.Mark with { Pressed = TimeIn(document.RootElement) },
                "unmark" => HuntCommand.Unmark,
                "pause" => HuntCommand.Pause,
                "resume" => HuntCommand.Resume,
                "new-hunt" => HuntCommand.NewHunt,
                "follow" => HuntCommand.Follow(document.RootElement.GetProperty("beacon").GetInt32()),
                "choose" =>
                    new(CommandKind.Choose, document.RootElement.TryGetProperty("beacon", out var id) ? id.GetInt32() : null),
                "found" => HuntCommand.Found(
                    document.RootElement.TryGetProperty("place", out var text) ? PlaceText.Place(text.GetString() ?? "") : null),
                "unfound" => new(CommandKind.Unfound),
                _ => throw new InputException(Usage),
            };
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(Usage);
        }
    }

    /// <summary>A time that cannot be read is no reason to lose the mark.</summary>
    private static DateTime? TimeIn(JsonElement command) =>
        command.TryGetProperty("time", out var time) && time.ValueKind == JsonValueKind.String
            && time.TryGetDateTimeOffset(out var pressed)
            ? pressed.UtcDateTime
            : null;
}

using System.Text.Json.Nodes;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;

namespace PiLocator.Formats.Tests.Answers;

public class AnswerTests
{
    private static readonly Candidate Place = new(new(44.90123, -68.66789, 41), 1, new(6.1, 3.9, 74), 870, 212.4, 0.2);
    private static readonly Answer Fix = new(AnswerStatus.Fix, null, 512, 31, 0.8, [Place], 433.2e6);

    [Fact]
    public void The_json_keeps_its_promised_fields()
    {
        var promised = JsonNode.Parse("""
            {"status": "fix", "reason": null, "reason_code": null, "frequency_hz": 433200000, "heard_hz": null,
             "pings_used": 512, "pings_rejected": 31, "rms_hz": 0.8, "last_ping_time": null,
             "candidates": [{"latitude": 44.90123, "longitude": -68.66789, "altitude_m": 41, "probability": 1,
                             "distance_m": 870, "bearing_deg": 212.4, "bearing_sigma_deg": 0.2,
                             "ellipse95": {"semi_major_m": 6.1, "semi_minor_m": 3.9, "azimuth_deg": 74}, "velocity": null}]}
            """);
        Assert.True(JsonNode.DeepEquals(promised, JsonNode.Parse(Fix.ToJson().ToReadableText())));
    }

    [Fact]
    public void A_number_that_json_cannot_say_is_null() => Assert.Null((Fix with { RmsHz = double.NaN }).ToJson()["rms_hz"]);

    [Fact]
    public void A_fix_in_words_gives_the_place_its_error_and_the_carrier()
    {
        var text = Fix.ToText();
        Assert.StartsWith("Fix: 44.901230, -68.667890", text);
        Assert.Contains("±6.1 m along 074°, ±3.9 m across", text);
        Assert.Contains("433.2 MHz", text);
    }

    [Fact]
    public void A_beacon_that_moves_gives_its_speed_its_course_and_the_time_of_its_place()
    {
        var moving = Fix with
        {
            Candidates = [Place with { Velocity = new(0.3, 359.99) }],
            LastPing = new(2026, 5, 10, 14, 3, 7, 250, DateTimeKind.Utc),
        };

        var json = moving.ToJson();

        Assert.Equal("""{"speed_m_s":0.3,"course_deg":0}""", json["candidates"]![0]!["velocity"]!.ToJsonString());
        Assert.Equal("2026-05-10T14:03:07.250Z", (string?)json["last_ping_time"]);
        Assert.Contains("Moving: 0.30 m/s towards 000° true. This is where it was at 2026-05-10 14:03:07 UTC", moving.ToText());
        Assert.DoesNotContain("Moving", Fix.ToText());
    }

    [Fact]
    public void An_ambiguous_answer_never_calls_a_place_a_fix()
    {
        Candidate[] both = [Place with { Probability = 0.6 }, Place with { Probability = 0.4 }];
        var text = (Fix with { Status = AnswerStatus.Ambiguous, Reason = Reasons.Mirror, Candidates = both }).ToText();
        Assert.StartsWith("Ambiguous: The track is too straight", text);
        Assert.Contains("\nPlace 1 (60%)", text);
        Assert.DoesNotContain("Fix", text);
    }
}

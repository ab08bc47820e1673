using System.Text.Json.Nodes;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Plans;
using PiLocator.Formats.State;

namespace PiLocator.Formats.Tests.State;

/// <summary>The page is type-checked against state.ts, and this holds state.ts to what the station writes.</summary>
public class PageTypesTests
{
    private const string Header =
        "// Generated from the DTOs in PiLocator.Formats by PageTypesTests: do not edit. docs/page.md describes each field.\n\n";

    [Fact]
    public void The_pages_types_are_those_that_the_station_writes()
    {
        var kept = Repository.PathOf("src/PiLocator.Web/src/page/state.ts");
        var fresh = Path.Combine(AppContext.BaseDirectory, "state.ts");
        var types = new TypeScript(DtoContext.Default.Options)
            .Declare(typeof(StateDto), typeof(StationDto), typeof(PastHuntsDto), typeof(PlanOfferDto), typeof(FieldsDto));
        File.WriteAllText(fresh, Header + types);

        Assert.True(File.ReadAllText(kept) == Header + types, $"The page's types are out of date. Run: cp {fresh} {kept}");
    }

    [Fact]
    public void A_number_that_json_cannot_say_does_not_spoil_the_state()
    {
        var snapshot = Snapshot.Empty(433.2e6) with { LastBeep = new(7, double.NaN, double.NegativeInfinity, 1) };

        var ping = JsonNode.Parse(snapshot.ToJson(Showing.Live))!["last_ping"]!;

        Assert.Equal("""{"number":7,"age_s":1,"frequency_hz":null,"snr_db":null}""", ping.ToJsonString());
    }
}

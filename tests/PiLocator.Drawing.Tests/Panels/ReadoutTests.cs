using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Drawing.Panels;
using PiLocator.Formats.Answers;

namespace PiLocator.Drawing.Tests.Panels;

public class ReadoutTests
{
    [Fact]
    public void A_sharp_fix_leads_with_the_turn_and_rounds_its_error_up()
    {
        var readout = new Readout(Snapshots.Toward(30, 870, semiMajorM: 6.1), Units.Metric);

        Assert.Equal(("Left", "030°T 870 m"), (readout.Headline, readout.Detail));
        Assert.Equal(("870 m ±7 m, 10 o'clock", "Beep 18 dB"), (readout.Whereabouts, readout.Signal));
        Assert.Null(readout.Stoppage);
    }

    [Fact]
    public void On_the_last_stretch_the_distance_leads()
    {
        var readout = new Readout(Snapshots.Toward(30, 25, speedMps: 1.2), Units.Metric);

        Assert.Equal(("25 m", "Left 030°T"), (readout.Headline, readout.Detail));
    }

    [Fact]
    public void A_long_ellipse_gives_a_rough_distance_and_the_course_says_when_it_is_magnetic()
    {
        var far = Snapshots.Toward(212, 12_400, semiMajorM: 4000);

        var readout =
            new Readout(far with { Directions = Guide.Direct(far.Answer, far.Track, variationDeg: -15) }, Units.Aviation);

        Assert.Equal("Beacon ~6.7 NM 4 o'clock", readout.Whereabouts);
        Assert.Equal($"to {readout.Steer!.CourseDeg + 15:000}°M", readout.Detail);
    }

    [Fact]
    public void One_of_two_places_never_passes_for_a_fix()
    {
        var readout = new Readout(Snapshots.Toward(30, 870).WithMirror(), Units.Metric);

        Assert.Equal("2 places: don't walk yet", readout.Whereabouts);
        Assert.EndsWith("?", readout.Coordinates);
    }

    [Theory]
    [InlineData(false, null, "Moves 4.3 km/h 135°T")]
    [InlineData(true, -15.0, "Moves 2.3 kt 150°M")]
    public void A_beacon_that_moves_gives_its_motion_in_the_hunters_units(bool aviation, double? variationDeg, string motion)
    {
        var still = Snapshots.Toward(30, 870);
        var walking =
            still with { Answer = still.Answer.Walking(), Directions = still.Directions with { Compass = new(variationDeg) } };

        var readout = new Readout(walking, aviation ? Units.Aviation : Units.Metric);

        Assert.Equal((motion, "As of 12:00:00 UTC"), (readout.Motion, readout.PlaceTime));
        Assert.Null(new Readout(still, Units.Metric).Motion);
    }

    [Fact]
    public void Without_a_GPS_the_arrow_goes_and_the_coordinates_stay()
    {
        var good = Snapshots.Toward(30, 870);
        var stale = new DeviceStatus(DeviceState.Troubled, "GPS stale", "Move it to a window");
        var lost = good with { Position = null, Gps = stale, Warnings = [new Warning.Message("Disk full")], Paused = true };

        var readout = new Readout(lost, Units.Metric);

        Assert.Null(readout.Pointer);
        Assert.Equal(("No GPS", "GPS stale, Paused"), (readout.Headline, readout.Stoppage));
        Assert.Equal(["Move it to a window", "Disk full"], readout.Faults);
        Assert.Equal(new Readout(good, Units.Metric).Coordinates, readout.Coordinates);
    }

    [Fact]
    public void An_old_beep_is_not_shown_as_a_signal() =>
        Assert.Equal(
            "Silent 34 s", new Readout(Snapshots.Toward(0, 100) with { LastBeep = new(1, 700, 30, 34) }, Units.Metric).Signal);

    [Fact]
    public void Marks_lead_to_their_average()
    {
        var snapshot = Snapshots.Toward(0, 100);
        Mark At(double eastM, double northM) =>
            new(Hunts.Noon, new LocalFrame(snapshot.Position!.Value.Place).ToPlace(new(eastM, northM, 0)));

        Assert.Equal("2 marks: 500 m 037°T", new Readout(snapshot with { Marks = [At(600, 0), At(0, 800)] }, Units.Metric).Marks);
    }

    [Theory]
    [InlineData(false, 998.4, "998 m", "±999 m")]
    [InlineData(false, 1010, "1.0 km", "±1.1 km")]
    [InlineData(false, 31_200, "31 km", "±32 km")]
    [InlineData(true, 30, "98 ft", "±99 ft")]
    [InlineData(true, 4640, "2.5 NM", "±2.6 NM")]
    public void Lengths_are_short(bool aviation, double metres, string distance, string error)
    {
        var units = aviation ? Units.Aviation : Units.Metric;

        Assert.Equal((distance, error), (units.Distance(metres), units.Error(metres)));
    }
}

using PiLocator.Devices;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;
using PiLocator.Station.Settings;

namespace PiLocator.Cli;

/// <summary>The settings and the devices that they name, made in one place so that the doctor checks what a run uses.</summary>
internal sealed record StationSetup(LiveSettings Settings, Hardware Hardware, IGpsSource Gps, IRadioSource Radio)
{
    public static StationSetup Of(StationSettings started)
    {
        var live = new LiveSettings(started);
        var settings = live.Current;
        var hardware = Hardware.OfThisMachine(TimeProvider.System);
        return new(
            live, hardware, GpsSources.Create(settings.Gps, hardware, settings.MavlinkSilent),
            new TunedRadio(live, tuning => RadioSources.Create(settings.Radio, tuning, hardware)));
    }
}

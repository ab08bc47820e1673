using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Hosting;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>
/// Sends the fix to those who asked for it: a drone's ground station, and chasemapper. An ambiguous answer is never sent.
/// </summary>
internal sealed class Announcer(
    StationSettings settings, Rig rig, SnapshotBoard board, Notices notices, Pulses pulses, TimeProvider clock)
    : BackgroundService
{
    /// <summary>Chasemapper draws a point and no ellipse, so a vaguer fix would mislead.</summary>
    private const double VaguestPointM = 250;

    private const int LongestStatusText = 50;

    private static readonly TimeSpan SendEvery = TimeSpan.FromSeconds(10);

    /// <summary>In ASCII, and within the 50 characters of a STATUSTEXT.</summary>
    /// <param name="row">Whose fix it is, in a hunt with a list.</param>
    public static string StatusText(Candidate fix, BeaconRow? row = null)
    {
        var place = fix.Place;
        var errorM = Math.Ceiling(fix.Ellipse95.SemiMajorM);
        var where = fix.Velocity is { } moving
            ? $" {place.Latitude:F5},{place.Longitude:F5} +-{errorM:F0}m {moving.SpeedMps:0.#}m/s {moving.CourseDeg:000}"
            : $" {place.Latitude:F6},{place.Longitude:F6} +-{errorM:F0}m";
        var unnamed = fix.Velocity is null ? "Beacon" : "Moving";
        return (row is null ? unnamed : PlainName(row, LongestStatusText - where.Length)) + where;
    }

    /// <summary>The Horus UDP packet that chasemapper's listener takes for a payload's position.</summary>
    public static JsonObject PayloadSummary(Candidate fix, DateTime time, BeaconRow? row = null) => new()
    {
        ["type"] = "PAYLOAD_SUMMARY",
        ["callsign"] = row is null ? "PiLocator" : PlainName(row, int.MaxValue),
        ["latitude"] = Math.Round(fix.Place.Latitude, 6),
        ["longitude"] = Math.Round(fix.Place.Longitude, 6),
        ["altitude"] = Math.Round(fix.Place.AltitudeM),
        ["time"] = $"{time:HH:mm:ss}",
        ["comment"] = $"Doppler fix, within {Math.Ceiling(fix.Ellipse95.SemiMajorM):F0} m (95%)"
            + (fix.Velocity is { } moving ? $", moving {AnswerText.Motion(moving)}" : ""),
    };

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (settings is { StatusText: false, Chasemapper: null })
            return;

        using var pulse = pulses.Start("announcer");
        await foreach (var snapshot in pulse.Over(board.WatchAsync(stoppingToken)))
        {
            if (snapshot is not { Answer: { Status: AnswerStatus.Fix, Candidates: [var fix] }, Time: { } time })
                continue;

            // A name server that does not answer is waited for like any device.
            pulse.Rest();
            if (settings.StatusText)
                Announce(fix, snapshot);

            // A moving beacon's place is that of its last ping.
            var placeTime = fix.Velocity is null ? time : snapshot.Answer.LastPing ?? time;
            if (settings.Chasemapper is { } chasemapper && fix.Ellipse95.SemiMajorM <= VaguestPointM)
                await SendAsync(PayloadSummary(fix, placeTime, snapshot.Beacons?.Chosen), chasemapper, stoppingToken);
            await Task.Delay(SendEvery, clock, stoppingToken);
        }
    }

    /// <summary>Its name if that is plain ASCII and fits; else its megahertz, since a cut name may be another's.</summary>
    private static string PlainName(BeaconRow row, int room) =>
        row.Label.Length <= room && row.Label.All(letter => char.IsAsciiLetterOrDigit(letter) || " -_.#?".Contains(letter))
            ? row.Label
            : $"{row.FrequencyHz / 1e6:F3}{(row.NameIsUnsure ? "?" : "")}";

    private void Announce(Candidate fix, Snapshot snapshot) => notices.Warn(
        "statustext",
        rig.Gps.Announce(StatusText(fix, snapshot.Beacons?.Chosen)) || snapshot.Gps.State == DeviceState.Missing
            ? null
            : settings.MavlinkSilent ? "No STATUSTEXT is sent, since MAVLink is set to silent."
            : "STATUSTEXT needs a MAVLink GPS source.");

    private async Task SendAsync(JsonObject packet, DnsEndPoint to, CancellationToken stop)
    {
        try
        {
            // Chasemapper listens on IPv4 only, and is often sent to by broadcast.
            var addresses = await Dns.GetHostAddressesAsync(to.Host, AddressFamily.InterNetwork, stop);
            using var udp = new UdpClient { EnableBroadcast = true };
            var address = addresses.FirstOrDefault() ?? throw new SocketException((int)SocketError.HostNotFound);
            await udp.SendAsync(Encoding.UTF8.GetBytes(packet.ToJsonString()), new IPEndPoint(address, to.Port), stop);
            notices.Clear("chasemapper");
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException)
        {
            notices.Warn("chasemapper", new Warning.ChasemapperUnreached(to.Host, fault.Message));
        }
    }
}

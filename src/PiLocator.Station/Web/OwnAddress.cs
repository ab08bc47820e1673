using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace PiLocator.Station.Web;

/// <summary>The address at which a phone can reach this machine.</summary>
internal static class OwnAddress
{
    /// <summary>
    /// For a station that listens on all: Wi-Fi first, then a network with a router, which a container's bridge lacks.
    /// </summary>
    public static IPAddress For(IPAddress listening)
    {
        if (!listening.Equals(IPAddress.Any) && !listening.Equals(IPAddress.IPv6Any))
            return listening;

        try
        {
            return NetworkInterface.GetAllNetworkInterfaces()
                .Where(network => network.OperationalStatus != OperationalStatus.Down)
                .OrderByDescending(network => (IsWireless(network), network.GetIPProperties().GatewayAddresses.Count > 0))
                .SelectMany(network => network.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
                .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
                ?? IPAddress.Loopback;
        }
        catch (NetworkInformationException)
        {
            return IPAddress.Loopback;
        }
    }

    // Linux reports Wi-Fi as Ethernet.
    private static bool IsWireless(NetworkInterface network) =>
        network.NetworkInterfaceType == NetworkInterfaceType.Wireless80211
            || network.Name.StartsWith("wl", StringComparison.Ordinal);
}

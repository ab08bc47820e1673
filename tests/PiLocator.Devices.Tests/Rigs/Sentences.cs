namespace PiLocator.Devices.Tests.Rigs;

internal static class Sentences
{
    public const double Latitude = 44.9, Longitude = -68.65;

    public static DateTime Start { get; } = new(2026, 5, 10, 14, 0, 0, DateTimeKind.Utc);

    public static string Checked(string body) => $"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n";

    /// <summary>A receiver's nth second, at 350 m and 100 knots to the east.</summary>
    public static string Gps(int second) => Gps(Start.AddSeconds(second), "GP");

    public static string Gps(DateTime time, string talker) =>
        Checked($"{talker}GGA,{time:HHmmss}.00,4454.000,N,06839.000,W,1,09,0.9,350.0,M,-25.0,M,,")
        + Checked($"{talker}RMC,{time:HHmmss}.00,A,4454.000,N,06839.000,W,100.0,90.0,{time:ddMMyy},,,A");

    public static string NoFix(int second) => Checked($"GPRMC,{Start.AddSeconds(second):HHmmss}.00,V,,,,,,,100526,,,N");

    /// <summary>Our firmware's nth second, with a beep at 712.43 Hz.</summary>
    public static string Counter(int second) =>
        Checked($"PPLCS,{second * 1000},1,-61.5,20") + Checked(
            $"PPLCB,{second * 1000 + 600},{second * 1000 + 500},712.43,24.5,100");
}

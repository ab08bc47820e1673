namespace PiLocator.Devices.Radios;

/// <summary>What a dongle says of itself over USB; null where we may not ask.</summary>
internal sealed record DongleLabel(string? Product, string? Serial)
{
    /// <summary>
    /// The dongles that the kernel lists under Realtek's own numbers, which nearly all have. This needs no library.
    /// </summary>
    public static List<DongleLabel> OnUsb(Hardware hardware) =>
    [
        .. from folder in hardware.List("sys/bus/usb/devices")
           where hardware.ReadText($"{folder}/idVendor") == "0bda" && hardware.ReadText($"{folder}/idProduct") is "2832" or "2838"
           select new DongleLabel(hardware.ReadText($"{folder}/product"), hardware.ReadText($"{folder}/serial")),
    ];
}

using System.Device.Spi;

namespace PiLocator.Station.Tests.Panels.Fakes;

/// <summary>An ILI9341 module, after the data sheet's command list. It tells commands from data by the dc pin.</summary>
internal sealed class FakeTft(FakeGpio gpio, int dcPin = 25) : SpiDevice
{
    private const int Width = 240, Height = 320;

    /// <summary>Linux's spidev refuses a longer transfer.</summary>
    private const int LongestTransfer = 4096;

    private readonly Lock _lock = new();
    private readonly ushort[] _memory = new ushort[Width * Height];
    private readonly List<byte> _data = [];
    private (int First, int Last) _columns = (0, Width - 1), _rows = (0, Height - 1);
    private byte _command, _access, _format;
    private bool _isAwake, _isOn;
    private int _written;

    public override SpiConnectionSettings ConnectionSettings { get; } = new(0, 0);

    /// <summary>
    /// What the glass shows, as RGB565: white unless it is set up as the common module needs (columns mirrored, BGR).
    /// </summary>
    public ushort[] Glass
    {
        get
        {
            lock (_lock)
                return _isAwake && _isOn && _format == 0x55 && _access == 0x48
                    ? [.. _memory]
                    : [.. _memory.Select(_ => ushort.MaxValue)];
        }
    }

    public void LosePower()
    {
        lock (_lock)
            (_isAwake, _isOn, _format, _access) = (false, false, 0x66, 0);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (buffer.Length > LongestTransfer)
            throw new IOException("Message too long");

        lock (_lock)
        {
            var isData = gpio.IsHigh(dcPin);
            foreach (var value in buffer)
            {
                if (isData)
                    Take(value);
                else
                    Obey(value);
            }
        }
    }

    public override void Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
        throw new NotSupportedException();

    private void Obey(byte command)
    {
        (_command, _written) = (command, 0);
        _data.Clear();
        switch (command)
        {
            case 0x01: LosePower(); break;
            case 0x11: _isAwake = true; break;
            case 0x28 or 0x29: _isOn = command == 0x29; break;
        }
    }

    private void Take(byte value)
    {
        _data.Add(value);
        switch (_command, _data.Count)
        {
            case (0x36, 1): _access = value; break;
            case (0x3A, 1): _format = value; break;
            case (0x2A, 4): _columns = (Word(0), Word(2)); break;
            case (0x2B, 4): _rows = (Word(0), Word(2)); break;
            case (0x2C, 2): Store(Word(0)); break;
        }
    }

    private void Store(ushort pixel)
    {
        var (down, across) = int.DivRem(_written++, _columns.Last - _columns.First + 1);
        var (x, y) = (_columns.First + across, _rows.First + down);
        if (x < Width && y < Height && y <= _rows.Last)
            _memory[y * Width + x] = pixel;
        _data.Clear();
    }

    private ushort Word(int at) => (ushort)(_data[at] << 8 | _data[at + 1]);
}

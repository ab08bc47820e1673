using System.Device.I2c;

namespace PiLocator.Station.Tests.Panels.Fakes;

/// <summary>An SSD1306 module, after the data sheet's command table: bytes from the bus in, lit pixels out.</summary>
internal sealed class FakeOled(int address = 0x3C)
{
    private const int Width = 128, Height = 64;

    private readonly Lock _lock = new();
    private Chip? _chip = new();

    /// <summary>What the glass shows, as RGB565.</summary>
    public ushort[] Glass
    {
        get
        {
            lock (_lock)
                return [.. Enumerable.Range(0, Width * Height)
                    .Select(at => _chip?.IsLit(at % Width, at / Width) == true ? ushort.MaxValue : (ushort)0)];
        }
    }

    /// <summary>Plugged in again, it is as after a reset.</summary>
    public void Plug(bool isIn)
    {
        lock (_lock)
            _chip = isIn ? new() : null;
    }

    public I2cDevice Connect(I2cConnectionSettings settings) => new Wire(this, settings);

    private void Receive(I2cConnectionSettings to, ReadOnlySpan<byte> message)
    {
        lock (_lock)
        {
            if (_chip is null || to.BusId != 1 || to.DeviceAddress != address)
                throw new IOException("Error 121 performing I2C data transfer.");
            if (message[0] == 0x40)
                _chip.Store(message[1..]);
            else
                _chip.Obey(message[1..]);
        }
    }

    private sealed class Chip
    {
        private readonly byte[,] _memory = new byte[8, Width];
        private (int First, int Last) _columns = (0, 127), _pages = (0, 7);
        private int _column, _page, _rows = Height;
        private bool _isOn, _isPumped, _isHorizontal, _columnsFlipped, _rowsFlipped, _rowsInterleaved = true;

        // The common module has its glass turned half round, and wired to alternate row drivers.
        public bool IsLit(int x, int y)
        {
            var (column, row) = (_columnsFlipped ? x : Width - 1 - x, _rowsFlipped ? y : Height - 1 - y);
            return _isOn && _isPumped && _rowsInterleaved && row < _rows && (_memory[row / 8, column] >> (row % 8) & 1) == 1;
        }

        public void Obey(ReadOnlySpan<byte> command)
        {
            switch (command)
            {
                case [0xAE or 0xAF]: _isOn = command[0] == 0xAF; break;
                case [0xA0 or 0xA1]: _columnsFlipped = command[0] == 0xA1; break;
                case [0xC0 or 0xC8]: _rowsFlipped = command[0] == 0xC8; break;
                case [0x8D, var pump]: _isPumped = pump == 0x14; break;
                case [0x20, var mode]: _isHorizontal = mode == 0; break;
                case [0xA8, var last]: _rows = last + 1; break;
                case [0xDA, var wiring]: _rowsInterleaved = wiring == 0x12; break;
                case [0x21, var first, var last]: (_columns, _column) = ((first, last), first); break;
                case [0x22, var first, var last]: (_pages, _page) = ((first, last), first); break;
                case [0xD5 or 0x81 or 0xD9 or 0xDB, _] or [0xD3, 0] or [0x40 or 0xA4 or 0xA6]: break;
                default: throw new NotSupportedException($"command {Convert.ToHexString(command)}");
            }
        }

        public void Store(ReadOnlySpan<byte> data)
        {
            foreach (var value in data)
            {
                _memory[_page, _column] = value;
                if (_column++ < _columns.Last)
                    continue;

                _column = _columns.First;
                if (_isHorizontal)
                    _page = _page < _pages.Last ? _page + 1 : _pages.First;
            }
        }
    }

    private sealed class Wire(FakeOled oled, I2cConnectionSettings settings) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => settings;

        public override void Write(ReadOnlySpan<byte> buffer) => oled.Receive(settings, buffer);

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
            throw new NotSupportedException();
    }
}

using System.Collections.Concurrent;
using System.Device.Gpio;

namespace PiLocator.Station.Tests.Panels.Fakes;

/// <summary>A pin header. An input reads high only through its pull-up, and low while a button grounds it.</summary>
internal sealed class FakeGpio : GpioDriver
{
    private readonly ConcurrentDictionary<int, PinMode> _modes = new();
    private readonly ConcurrentDictionary<int, bool> _high = new(), _grounded = new();
    private int _reads;

    public int Reads => _reads;

    protected override int PinCount => 28;

    public bool IsInUse(int pin) => _modes.ContainsKey(pin);

    public bool IsHigh(int pin) => _high.GetValueOrDefault(pin);

    public void Ground(int pin, bool isGrounded) => _grounded[pin] = isGrounded;

    protected override void OpenPin(int pinNumber) =>
        Assert.True(_modes.TryAdd(pinNumber, PinMode.Input), $"GPIO {pinNumber} is taken");

    protected override void ClosePin(int pinNumber) => _modes.TryRemove(pinNumber, out _);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override void Write(int pinNumber, PinValue value) => _high[pinNumber] = value == PinValue.High;

    protected override PinValue Read(int pinNumber)
    {
        var isHigh = _modes[pinNumber] == PinMode.InputPullUp && !_grounded.GetValueOrDefault(pinNumber);
        Interlocked.Increment(ref _reads);
        return isHigh;
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}

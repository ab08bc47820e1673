using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Signals;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Text;

public class TypedValueTests
{
    [Theory]
    [InlineData("433200000")]
    [InlineData("433.2e6")]
    [InlineData("433.2M")]
    [InlineData("433.2MHz")]
    [InlineData(" 433,2 mhz ")]
    [InlineData("433.2")]
    [InlineData("433200k")]
    [InlineData("0.4332GHz")]
    public void A_carrier_may_be_typed_in_many_ways(string text) => Assert.Equal(433_200_000, TypedValue.RadioFrequencyHz(text));

    [Fact]
    public void A_small_bare_rate_is_hertz() => Assert.Equal(8000, TypedValue.FrequencyHz("8000"));

    [Theory]
    [InlineData("")]
    [InlineData("0")]
    [InlineData("-433")]
    [InlineData("433,200,000")]
    [InlineData("1e999")]
    [InlineData("seventy")]
    public void What_is_no_frequency_is_quoted_with_an_example(string text) =>
        Assert.Contains($"'{text}' is not a frequency; write",
            Assert.Throws<InputException>(() => TypedValue.RadioFrequencyHz(text)).Message);

    [Theory]
    [InlineData("1e300")]
    [InlineData("1e308G")]
    [InlineData("1e-300")]
    public void A_frequency_that_no_radio_has_is_refused(string text) =>
        Assert.Contains("that a radio can have", Assert.Throws<InputException>(() => TypedValue.RadioFrequencyHz(text)).Message);

    [Fact]
    public void A_place_may_be_pasted_from_a_map() =>
        Assert.Equal(new GeoPoint(44.9, -68.5, 0), TypedValue.Place("44.9, −68.5"));

    [Fact]
    public void A_longitude_may_run_east_to_360() => Assert.Equal(new GeoPoint(-2, -44, 49), TypedValue.Place("-2,316,49"));

    [Theory]
    [InlineData("44.9")]
    [InlineData("95,10")]
    [InlineData("44,9,-68,5")]
    [InlineData("44.9,-68.5,0")]
    [InlineData("NaN,0")]
    public void A_bad_near_is_refused(string text) =>
        Assert.Contains(text, Assert.Throws<InputException>(() => TypedValue.Near(text)).Message);

    [Fact]
    public void A_choice_is_hyphenated_and_in_any_case() =>
        Assert.Equal(DetectorKind.ZeroCrossing, TypedValue.Choice<DetectorKind>("Zero-Crossing"));

    [Fact]
    public void A_wrong_choice_lists_the_right_ones() =>
        Assert.EndsWith(
            "matched, zero-crossing", Assert.Throws<InputException>(() => TypedValue.Choice<DetectorKind>("1")).Message);
}

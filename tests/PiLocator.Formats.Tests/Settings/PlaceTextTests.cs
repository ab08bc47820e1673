using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Formats.Settings;

namespace PiLocator.Formats.Tests.Settings;

public class PlaceTextTests
{
    [Theory]
    [InlineData("44.90123,-68.66789")]
    [InlineData("44.90123,\n-68.66789")]
    [InlineData("(44.90123, −68.66789)")]
    [InlineData("44.90123 -68.66789")]
    [InlineData("44,90123; -68,66789")]
    [InlineData("44,90123, -68,66789")]
    [InlineData("\u200e44.90123° N, 68.66789° W")]
    [InlineData("68.66789w 44.90123n")]
    [InlineData("N 44°54.074'\nW 068°40.073'")]
    [InlineData("N44 54.074 W68 40.073")]
    [InlineData("44°54.074′ -68°40.073′")]
    [InlineData("44 54.074, -68 40.073")]
    [InlineData("44°54'04.4\"N 68°40'04.4\"W")]
    [InlineData("44º 54’ 4,4” N / 68º 40’ 4,4” W")]
    [InlineData("19T 526220E\n4972032N")]
    [InlineData("19 t 526220 4972032")]
    [InlineData("19N 526220mE, 4972032mN")]
    [InlineData("geo:44.901230,-68.667890?q=44.901230,-68.667890")]
    [InlineData("geo:0,0?q=44.90123,-68.66789(Landing)")]
    [InlineData("https://www.google.com/maps/place/Bog/@44.8,-68.5,12z/data=!3m1!4b1!4m4!3m3!8m2!3d44.90123!4d-68.66789")]
    [InlineData("https://www.google.com/maps/@44.90123,-68.66789,15z")]
    [InlineData("Look here https://www.google.com/maps/search/?api=1&query=44.90123%2C-68.66789")]
    [InlineData("https://www.google.com/maps/search/44.90123,+-68.66789")]
    [InlineData("https://maps.apple.com/?ll=44.90123,-68.66789&q=Dropped%20Pin")]
    [InlineData("https://maps.apple.com/place?coordinate=44.90123,-68.66789&name=Pin")]
    [InlineData("https://www.openstreetmap.org/?mlat=44.90123&mlon=-68.66789#map=12/44.8/-68.5")]
    [InlineData("https://www.openstreetmap.org/#map=15/44.90123/-68.66789")]
    public void One_place_is_read_in_every_form(string text) =>
        Assert.InRange(PlaceText.Place(text).DistanceM(new(44.90123, -68.66789)), 0, 1.5);

    /// <summary>The grid values are those of npm's utm package, which the page shows them with.</summary>
    [Theory]
    [InlineData("56H 334900.53 6252290.97", -33.85678, 151.2153)]
    [InlineData("56S 334900.53 6252290.97", -33.85678, 151.2153)]
    [InlineData("54S 388694.15 3949153.62", 35.68, 139.77)]
    [InlineData("32V 297230.22 6700510.18", 60.39, 5.32)]
    [InlineData("33X 514813.53 8683004.15", 78.22, 15.65)]
    [InlineData("17M 778274.63 9977872.79", -0.2, -78.5)]
    [InlineData("-0°12' -78°30'", -0.2, -78.5)]
    [InlineData("47,5 8,25", 47.5, 8.25)]
    [InlineData("47°30' 8°15'", 47.5, 8.25)]
    public void Every_part_of_the_world_is_read(string text, double latitude, double longitude) =>
        Assert.InRange(PlaceText.Place(text).DistanceM(new GeoPoint(latitude, longitude)), 0, 0.05);

    [Theory]
    [InlineData("44.9,-68.6,1500")]
    [InlineData("44.9, -68.6 ± 1500")]
    [InlineData("N 44°54' W 68°36' +/- 1,5 km")]
    [InlineData("geo:44.9,-68.6 ±1500 m")]
    public void A_radius_may_follow(string text) => Assert.Equal(new(new(44.9, -68.6), 1500), PlaceText.Near(text));

    [Theory]
    [InlineData("the big oak", "not a place")]
    [InlineData("44.9", "not a place")]
    [InlineData("44 54 68 40", "not a place")]
    [InlineData("95.1, 10.2", "is not")]
    [InlineData("N 44°75' W 68°40'", "not a place")]
    [InlineData("N 44.9 W -68.6", "not a place")]
    [InlineData("N 44.9 S 68.6", "not a place")]
    [InlineData("19P 526220 4972032", "UTM zone")]
    [InlineData("44.9,-68.6 ± 0", "above zero")]
    [InlineData("44.9,-68.6 ± 1e308 km", "fit on the Earth")]
    [InlineData("https://maps.app.goo.gl/abc123", "copy the numbers")]
    [InlineData("geo:0,0?q=Main+Street", "copy the numbers")]
    [InlineData("geo:0.0,0.0?q=Main+Street", "copy the numbers")]
    [InlineData("https://www.google.com/maps/place/Bog/@44.8,-68.5,12z", "copy the numbers")]
    [InlineData("https://www.openstreetmap.org/directions?route=44%2C-68%3B45%2C-69#map=9/44.5/-68.5", "copy the numbers")]
    [InlineData("https://yandex.com/maps/?ll=37.6%2C55.7", "copy the numbers")]
    [InlineData("https://www.google.com/maps/dir/A/B/@44.9,-68.6,9z", "copy the numbers")]
    public void What_is_not_one_place_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => PlaceText.Near(text)).Message);
}

namespace PiLocator.Station.Tests.Web;

public class PageBuildTests
{
    [Fact]
    public async Task Without_npm_the_build_succeeds_and_says_that_the_page_is_left_out()
    {
        using var scratch = new ScratchFolder();
        foreach (var tool in (string[])["dotnet", "sh"])
            File.CreateSymbolicLink(scratch[tool], (await Tool.RunAsync("sh", "-c", $"command -v {tool}")).Succeeded().Trim());
        var project = scratch.Write("page.proj", $"""
            <Project>
              <Import Project="{Repository.PathOf("src/PiLocator.Web/Page.targets")}" />
              <Target Name="AssignTargetPaths"><Message Importance="high" Text="Embedded: [@(EmbeddedResource)]" /></Target>
            </Project>
            """);

        var build = await Tool.RunAsync(
            "env", $"PATH={scratch.Path}", "dotnet", "msbuild", project, "-t:AssignTargetPaths", "-nr:false", "-tl:off");

        Assert.Contains("page is left out", build.Succeeded());
        Assert.Contains("Embedded: []", build.Output);
    }
}

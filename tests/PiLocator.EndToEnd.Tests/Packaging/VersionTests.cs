namespace PiLocator.EndToEnd.Tests.Packaging;

public class VersionTests
{
    [Fact]
    public async Task Each_commit_and_each_tag_gives_a_version_that_apt_takes_for_an_upgrade()
    {
        using var clone = new ScratchFolder();
        foreach (var file in new[] { "deploy/version", "src/PiLocator/Publishing.props" })
            (await Tool.RunAsync("install", "-D", Repository.PathOf(file), clone[file])).Succeeded();
        Task<Outcome> Git(string call) => Tool.RunAsync(
            "env", ["GIT_CONFIG_GLOBAL=/dev/null", "git", "-C", clone.Path, "-c", "user.name=a", "-c", "user.email=a@example.org", .. call.Split(' ')]);
        (await Git("init")).Succeeded();

        const string Commit = "commit --allow-empty -m x";
        var versions = new List<string>();
        foreach (string[] step in (string[][])[[Commit], [Commit], ["tag v9.0.0-rc1"], [Commit], ["tag v9.0.0"], [Commit], [Commit, "tag v9.0.1"]])
        {
            foreach (var call in step)
                (await Git(call)).Succeeded();
            versions.Add((await Tool.RunAsync(clone["deploy/version"])).Succeeded().Trim());
        }

        Assert.Equal(("9.0.0~rc1", "9.0.0"), (versions[2], versions[4]));
        foreach (var (older, newer) in versions.Zip(versions.Skip(1)))
            Assert.True((await Tool.RunAsync("dpkg", "--compare-versions", older, "lt", newer)).Status == 0, $"{older} is not before {newer}");
    }
}

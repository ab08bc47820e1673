using System.Text.Json.Nodes;

namespace PiLocator.Devices.Tests.Rigs;

/// <summary>Frames made and read by npm's node-mavlink; mavlink.js says what is in them.</summary>
internal static class NodeMavlink
{
    private static readonly string Script = Repository.PathOf("tests/PiLocator.Devices.Tests/Rigs/mavlink.js");
    private static readonly Lazy<Task<JsonNode>> Frames = new(
        async () => JsonNode.Parse((await Tool.RunAsync("node", Script, "encode")).Succeeded())!);

    /// <param name="version">v1, v2 or signed.</param>
    public static async Task<byte[]> EncodeAsync(string version, params string[] messages)
    {
        var frames = await Frames.Value;
        return Convert.FromHexString(string.Concat(messages.Select(name => frames[$"{version} {name}"]!.GetValue<string>())));
    }

    public static async Task<string> DecodeAsync(byte[] bytes) =>
        (await Tool.PipeAsync(bytes, "node", Script, "decode")).Succeeded().Trim();
}

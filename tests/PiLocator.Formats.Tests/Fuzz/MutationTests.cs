using CsCheck;
using PiLocator.Fuzz;

namespace PiLocator.Formats.Tests.Fuzz;

/// <summary>The fuzzer's targets, on its good inputs, on what it has found, and on seeded mutations of both.</summary>
public class MutationTests
{
    private const int MutantsOfEach = 150;

    private static readonly string[] Tokens =
        ["", "0", "-", "99999999999", "1e308", "NaN", ",", ";", ".", "\"", "\n", "\0\0\0\0", "ÿÿÿÿ", "<", "&", "$", "*", "="];

    /// <summary>At some share of the length, a few bytes or all the rest give way to a token or to random bytes.</summary>
    private static readonly Gen<(double At, int Removed, byte[] Inserted)[]> Edits = Gen.Select(
        Gen.Double[0, 1],
        Gen.Frequency((10, Gen.Int[0, 4]), (2, Gen.Int[0, 60]), (1, Gen.Const(int.MaxValue))),
        Gen.OneOf(
            Gen.Byte.Array[0, 4], Gen.Int[0, Tokens.Length - 1].Select(n => System.Text.Encoding.Latin1.GetBytes(Tokens[n]))))
        .Array[1, 3];

    public static TheoryData<string> Names => [.. Targets.All.Keys];

    [Theory(Timeout = 300_000)]
    [MemberData(nameof(Names))]
    public Task No_input_crashes_or_hangs_a_parser(string name) => Task.Run(
        () =>
        {
            var files = Directory.GetFiles(Repository.PathOf($"tests/PiLocator.Fuzz/Fixtures/{name}"));
            Assert.NotEmpty(files);
            foreach (var file in files)
            {
                var (target, bytes) = (Targets.All[name], File.ReadAllBytes(file));
                Assert.True(target.Accepts(bytes) || Path.GetFileName(file).StartsWith("found-", StringComparison.Ordinal), file);
                Edits.ForAll(edits => target.Accepts(edits.Aggregate(bytes, Apply)), MutantsOfEach);
            }
        },
        TestContext.Current.CancellationToken);

    private static byte[] Apply(byte[] bytes, (double At, int Removed, byte[] Inserted) edit)
    {
        var at = (int)(edit.At * bytes.Length);
        return [.. bytes[..at], .. edit.Inserted, .. bytes[at..].Skip(edit.Removed)];
    }
}

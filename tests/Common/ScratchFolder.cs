using System.Text;

namespace PolarMlcFast.Testing;

/// <summary>A temporary folder that goes with its test.</summary>
public sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("polarmlc-").FullName;

    public IEnumerable<string> Names =>
        Directory.GetFiles(Root).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal);

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ghostref.Analysers;

sealed class AnalyserLoader : IAnalyzerAssemblyLoader
{
    /// <summary>The C# analysers in the folders that report one of the ids; all of them when there are no ids.</summary>
    public static ImmutableArray<DiagnosticAnalyzer> Load(IEnumerable<string> folders, string[] ids) =>
    [
        .. from folder in folders
           from path in Directory.EnumerateFiles(folder, "*.dll").Order(StringComparer.Ordinal)
           from analyser in new AnalyzerFileReference(path, new AnalyserLoader()).GetAnalyzers(LanguageNames.CSharp)
           where ids.Length == 0 || analyser.SupportedDiagnostics.Any(descriptor => ids.Contains(descriptor.Id))
           select analyser,
    ];

    public void AddDependencyLocation(string fullPath) { }

    public Assembly LoadFromPath(string fullPath) => Assembly.LoadFrom(fullPath);
}

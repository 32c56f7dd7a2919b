// Reads one request as JSON, compiles its assemblies in memory, and writes their diagnostics. It runs none of their code.
using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Ghostref;
using Ghostref.Analysers;
using Microsoft.CodeAnalysis.Diagnostics;

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web);
var request = JsonSerializer.Deserialize<Request>(Console.OpenStandardInput(), json)!;
var clock = Stopwatch.StartNew();

var references = CodeFolder.LoadAll([Path.Combine(AppContext.BaseDirectory, "net"), .. request.References], request.Defines);
var needsOnlyCompiler = request.File is not null || (request.Ids.Length > 0 && request.Ids.All(id => id.StartsWith("CS", StringComparison.Ordinal)));
var analysers = needsOnlyCompiler ? [] : AnalyserLoader.Load([Path.Combine(AppContext.BaseDirectory, "analysers"), .. request.Analysers], request.Ids);
var loading = Lap();

List<CSharpCompilation> compilations = [];
foreach (var assembly in request.Assemblies) compilations.Add(Compile(assembly));
var parsing = Lap();

List<Diagnostic> diagnostics = [];
foreach (var compilation in compilations)
{
    if (request.File is null)
        diagnostics.AddRange(analysers.IsEmpty ? compilation.GetDiagnostics() : await compilation.WithAnalyzers(analysers).GetAllDiagnosticsAsync());
    else if (compilation.SyntaxTrees.FirstOrDefault(tree => tree.FilePath == request.File) is { } tree)
        diagnostics.AddRange(compilation.GetSemanticModel(tree).GetDiagnostics());
}
var analysing = Lap();

var wanted = diagnostics.Where(diagnostic => diagnostic.Location.IsInSource && IsWanted(diagnostic)).Select(Found.From);
Console.WriteLine(JsonSerializer.Serialize(new
{
    Analysers = analysers.Length,
    CompileErrors = diagnostics.Count(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error),
    Milliseconds = new { loading, parsing, analysing },
    PeakMegabytes = Process.GetCurrentProcess().PeakWorkingSet64 >> 20,
    Diagnostics = wanted.OrderBy(found => found.Path, StringComparer.Ordinal).ThenBy(found => found.Line).ThenBy(found => found.Column),
}, json));

bool IsWanted(Diagnostic diagnostic) => request.Ids.Length == 0
    ? diagnostic.Severity is DiagnosticSeverity.Warning or DiagnosticSeverity.Info
    : request.Ids.Contains(diagnostic.Id);

long Lap()
{
    var elapsed = clock.ElapsedMilliseconds;
    clock.Restart();
    return elapsed;
}

CSharpCompilation Compile(AssemblyInput assembly)
{
    var parse = new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.None, preprocessorSymbols: [.. request.Defines, .. assembly.Defines]);
    var usings = new SourceInput($"{assembly.Name}.usings", string.Concat(assembly.Usings.Select(name => $"global using {name};\n")));
    var trees = assembly.Files.Append(usings).AsParallel().AsOrdered().Select(file => CSharpSyntaxTree.ParseText(file.Text, parse, file.Path));
    var seen = compilations.Where(other => assembly.Sees.Contains(other.AssemblyName)).Select(other => other.ToMetadataReference());
    var options = CodeFolder.LibraryOptions.WithSpecificDiagnosticOptions(request.Ids.ToImmutableDictionary(id => id, _ => ReportDiagnostic.Warn));
    if (request.Nullable) options = options.WithNullableContextOptions(NullableContextOptions.Enable);
    return CSharpCompilation.Create(assembly.Name, trees, [.. references, .. seen], options);
}

sealed record SourceInput(string Path, string Text);

sealed record AssemblyInput(string Name, string[] Defines, string[] Sees, string[] Usings, SourceInput[] Files);

sealed record Request(string[] Ids, string[] Analysers, string[] References, string[] Defines, AssemblyInput[] Assemblies, bool Nullable, string? File);

sealed record Found(string Id, string Path, int Line, int Column, int EndLine, string Message)
{
    public static Found From(Diagnostic diagnostic)
    {
        var span = diagnostic.Location.GetLineSpan();
        var (start, end) = (span.StartLinePosition, span.EndLinePosition);
        return new(diagnostic.Id, span.Path, start.Line + 1, start.Character + 1, end.Line + 1, diagnostic.GetMessage(CultureInfo.InvariantCulture));
    }
}

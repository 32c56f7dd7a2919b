// The twin of tools/judge/messages.ts, which documents the fields.
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ghostref.Judge;

sealed record SourceInput(string Path, string Text);

sealed record AssemblyInput(string Name, string LanguageVersion, string[] Defines, string[] Sees, string[] Usings, SourceInput[] Files);

sealed record ProjectInput(string Framework, string[] References, string[] Defines, AssemblyInput[] Assemblies);

sealed record Variant(SourceInput[] Files, string[]? Defines, bool IsLocal);

sealed record Request(string Ask, ProjectInput? Project, Variant[]? Variants, string? Source, string? Culture);

sealed record Operand(int Start, int End, string? Type, bool? IsUnity);

sealed record Use(string Operator, int Anchor, Operand[] Operands);

sealed record FileFacts(string Path, bool Parses, int[][] Inactive, Use[] Uses);

sealed record CompileError(string Path, int Line, string Code, string Message)
{
    public static CompileError[] Among(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(From)];

    static CompileError From(Diagnostic diagnostic)
    {
        var place = diagnostic.Location.GetLineSpan();
        // Some messages cite a line, as in `[Wave.cs(41)]`, and a fix moves it.
        var message = Regex.Replace(diagnostic.GetMessage(CultureInfo.InvariantCulture), @"\(\d+\)\]", "]");
        return new(place.Path ?? "", place.StartLinePosition.Line + 1, diagnostic.Id, message);
    }
}

sealed record RunResult(string Output, string? Exception);

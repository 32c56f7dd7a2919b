using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;

namespace Ghostref.Judge;

/// <summary>Runs the programs by which our own tests prove what a rule's explanation claims. Judged code never comes here.</summary>
static class Runner
{
    public static RunResult Run(string source, string? cultureName)
    {
        var culture = CultureInfo.GetCultureInfo(cultureName ?? "", predefinedOnly: true);
        var main = Compile(source).EntryPoint!;
        var output = new StringWriter(culture) { NewLine = "\n" };
        var console = Console.Out;
        string? exception = null;
        // A thread of its own keeps the culture from reaching later requests.
        var thread = new Thread(() =>
        {
            CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = culture;
            try
            {
                main.Invoke(null, main.GetParameters().Length == 0 ? null : [Array.Empty<string>()]);
            }
            catch (TargetInvocationException thrown)
            {
                exception = thrown.InnerException!.GetType().FullName;
            }
        });
        Console.SetOut(output);
        thread.Start();
        thread.Join();
        Console.SetOut(console);
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = null;
        return new(output.ToString(), exception);
    }

    static Assembly Compile(string source)
    {
        var options = CodeFolder.LibraryOptions.WithOutputKind(OutputKind.ConsoleApplication);
        var compilation = CSharpCompilation.Create("Program", [CSharpSyntaxTree.ParseText(source)], References.For("net", [], []), options);
        using var image = new MemoryStream();
        var errors = CompileError.Among(compilation.Emit(image).Diagnostics).Select(error => $"line {error.Line}: {error.Code} {error.Message}");
        if (errors.Any()) throw new ArgumentException($"The program does not compile:\n{string.Join('\n', errors)}");

        var context = new AssemblyLoadContext(name: null);
        context.Resolving += (_, name) => LibraryNamed(name.Name);
        image.Position = 0;
        return context.LoadFromStream(image);
    }

    static Assembly? LibraryNamed(string? name)
    {
        var path = Path.Combine(References.Bundled("libraries"), $"{name}.dll");
        return File.Exists(path) ? Assembly.LoadFrom(path) : null;
    }
}

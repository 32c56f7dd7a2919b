namespace Ghostref.ApiTables;

/// <summary>
/// Unity checks the thread on entry to every native binding that is not declared thread-safe. A member needs the main
/// thread when it is such a binding, or calls one outside any branch.
/// </summary>
sealed class ThreadFacts(Compilation compilation)
{
    readonly Dictionary<IMethodSymbol, bool> known = new(SymbolEqualityComparer.Default);

    /// <summary>A property counts when every accessor does.</summary>
    public bool NeedsMainThread(ISymbol member) => member switch
    {
        IMethodSymbol method => NeedsMainThread((method.ReducedFrom ?? method).OriginalDefinition),
        IPropertySymbol property => new[] { property.GetMethod, property.SetMethod }.OfType<ISymbol>().All(NeedsMainThread),
        _ => false,
    };

    bool NeedsMainThread(IMethodSymbol method)
    {
        // A method that is being looked at counts as free, which ends recursion.
        if (!known.TryAdd(method, false)) return known[method];
        return known[method] = method.IsExtern ? IsCheckedBinding(method) : CallsMainThread(method);
    }

    static bool IsCheckedBinding(IMethodSymbol method)
    {
        var attributes = method.GetAttributes().Concat(method.AssociatedSymbol?.GetAttributes() ?? []);
        return !attributes.Any(use =>
            use.ShortName() is "ThreadSafe" or "ThreadAndSerializationSafe" or "DllImport"
            || use.NamedArguments.Any(argument => argument is { Key: "IsThreadSafe", Value.Value: true }));
    }

    bool CallsMainThread(IMethodSymbol method)
    {
        if (method.DeclaringSyntaxReferences is not [var reference] || !compilation.ContainsSyntaxTree(reference.SyntaxTree)) return false;
        var model = compilation.GetSemanticModel(reference.SyntaxTree);
        return RunEveryTime(reference.GetSyntax()).Any(node => CalledAt(node, model) is { } callee && NeedsMainThread((ISymbol)callee));
    }

    static IMethodSymbol? CalledAt(SyntaxNode node, SemanticModel model)
    {
        if (node is InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax or ConstructorInitializerSyntax)
            return model.GetSymbolInfo(node).Symbol as IMethodSymbol;
        if (node is not IdentifierNameSyntax name || model.GetSymbolInfo(name).Symbol is not IPropertySymbol property) return null;
        SyntaxNode use = name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;
        return use.Parent is AssignmentExpressionSyntax assignment && assignment.Left == use ? property.SetMethod : property.GetMethod;
    }

    static IEnumerable<SyntaxNode> RunEveryTime(SyntaxNode node)
    {
        IEnumerable<SyntaxNode> parts = node switch
        {
            IfStatementSyntax branch => [branch.Condition],
            SwitchStatementSyntax branch => [branch.Expression],
            SwitchExpressionSyntax branch => [branch.GoverningExpression],
            ConditionalExpressionSyntax branch => [branch.Condition],
            ConditionalAccessExpressionSyntax branch => [branch.Expression],
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" or "??" } branch => [branch.Left],
            AssignmentExpressionSyntax { OperatorToken.Text: "??=" } => [],
            InvocationExpressionSyntax { Expression: IdentifierNameSyntax { Identifier.Text: "nameof" } } => [],
            CatchClauseSyntax or AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax or AttributeListSyntax => [],
            _ => node.ChildNodes(),
        };
        return parts.SelectMany(RunEveryTime).Prepend(node);
    }
}

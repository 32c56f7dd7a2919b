namespace Ghostref.Judge;

/// <summary>Lists each use of an operator with its operands, in the terms of tools/judge/our-uses.ts.</summary>
static class Uses
{
    public static FileFacts In(SemanticModel model)
    {
        var root = model.SyntaxTree.GetRoot();
        var inactive = root.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.DisabledTextTrivia))
            .Select(trivia => new[] { trivia.SpanStart, trivia.Span.End });
        // A dotted name in a pattern may be a type or a constant, which syntax alone cannot tell. Our tree drops the case of a `goto`.
        var uses = root.DescendantNodes(node => node is not (PatternSyntax or CaseSwitchLabelSyntax or GotoStatementSyntax))
            .Select(node => UseAt(node, model)).OfType<Use>();
        var parses = !model.SyntaxTree.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return new(model.SyntaxTree.FilePath, parses, [.. inactive], [.. uses]);
    }

    static Use? UseAt(SyntaxNode node, SemanticModel model)
    {
        Operand Typed(ExpressionSyntax operand) => TypeOf(operand, model) is { } type
            ? Placed(operand) with { Type = TypeFacts.Spell(type), IsUnity = TypeFacts.IsUnityObject(type) }
            : Placed(operand);

        return node switch
        {
            ConditionalAccessExpressionSyntax it => new("?.", it.OperatorToken.SpanStart, [Typed(it.Expression)]),
            MemberAccessExpressionSyntax it => new(".", it.OperatorToken.SpanStart, [Typed(it.Expression)]),
            ElementAccessExpressionSyntax it => new("[]", it.ArgumentList.SpanStart, [Typed(it.Expression)]),
            InvocationExpressionSyntax it => new("call", it.Span.End, [Placed(it.Expression), .. it.ArgumentList.Arguments.Select(argument => Placed(argument.Expression))]),
            IsPatternExpressionSyntax it => new("is", it.IsKeyword.SpanStart, [Typed(it.Expression), Placed(it.Pattern)]),
            BinaryExpressionSyntax { OperatorToken.Text: "is" } it => new("is", it.OperatorToken.SpanStart, [Typed(it.Left), Placed(it.Right)]),
            BinaryExpressionSyntax { OperatorToken.Text: "as" } it => new("as", it.Right.SpanStart, [Typed(it.Left)]),
            BinaryExpressionSyntax it => new(it.OperatorToken.Text, it.OperatorToken.SpanStart, [Typed(it.Left), Typed(it.Right)]),
            AssignmentExpressionSyntax it => new(it.OperatorToken.Text, it.OperatorToken.SpanStart, [Typed(it.Left), Typed(it.Right)]),
            ConditionalExpressionSyntax it => new("?:", it.WhenTrue.SpanStart, [Typed(it.Condition), Typed(it.WhenTrue), Typed(it.WhenFalse)]),
            PrefixUnaryExpressionSyntax it => new($"{it.OperatorToken.Text}x", it.SpanStart, [Typed(it.Operand)]),
            PostfixUnaryExpressionSyntax { OperatorToken.Text: not "!" } it => new($"x{it.OperatorToken.Text}", it.Span.End, [Typed(it.Operand)]),
            CastExpressionSyntax it => new("cast", it.SpanStart, [Typed(it.Expression)]),
            AwaitExpressionSyntax it => new("await", it.SpanStart, [Typed(it.Expression)]),
            _ => null,
        };
    }

    /// <summary>Roslyn's <c>.b</c> in <c>a?.b.c</c> is our <c>a?.b</c>, so it starts where the whole chain does.</summary>
    static Operand Placed(SyntaxNode operand)
    {
        var first = operand;
        while (first.GetFirstToken().Parent is MemberBindingExpressionSyntax or BracketedArgumentListSyntax { Parent: ElementBindingExpressionSyntax })
            first = first.Ancestors().OfType<ConditionalAccessExpressionSyntax>().First(chain => chain.SpanStart < first.SpanStart);
        return new(first.SpanStart, operand.Span.End, null, null);
    }

    /// <summary>Null for what is no value, and for a literal or <c>default</c>, which would only flatter the figures.</summary>
    static ITypeSymbol? TypeOf(ExpressionSyntax operand, SemanticModel model)
    {
        if (operand is LiteralExpressionSyntax or DeclarationExpressionSyntax or IdentifierNameSyntax { Identifier.Text: "_" }) return null;
        // Inside an enum, its members have the underlying type by the specification and the enum's by Roslyn's API.
        if (operand.FirstAncestorOrSelf<EnumMemberDeclarationSyntax>() is not null) return null;
        // Where binding failed, Roslyn still offers the type of a candidate.
        if (model.GetSymbolInfo(operand) is { Symbol: INamespaceOrTypeSymbol } or { CandidateReason: not CandidateReason.None }) return null;
        return model.GetTypeInfo(operand).Type is { TypeKind: not (TypeKind.Error or TypeKind.Dynamic) } type ? type : null;
    }
}

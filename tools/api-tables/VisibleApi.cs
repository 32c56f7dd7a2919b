namespace Ghostref.ApiTables;

/// <summary>The part of a library that code outside it can name.</summary>
static class VisibleApi
{
    public static IEnumerable<INamedTypeSymbol> TypesOf(CodeFolder folder) =>
        folder.Assemblies.Select(folder.Compilation.GetAssemblyOrModuleSymbol).OfType<IAssemblySymbol>()
            .Prepend(folder.Compilation.Assembly)
            .SelectMany(assembly => TypesIn(assembly.GlobalNamespace));

    public static IEnumerable<ISymbol> MembersOf(INamedTypeSymbol type) =>
        type.DelegateInvokeMethod is { } invoke ? [invoke] : type.GetMembers().Where(IsVisible).Where(IsListed);

    public static bool IsVisible(ISymbol symbol) =>
        symbol.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal;

    static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container.GetMembers().SelectMany(member => member switch
        {
            INamespaceSymbol inner => TypesIn(inner),
            INamedTypeSymbol { CanBeReferencedByName: true } type when IsVisible(type) => TypesIn(type).Prepend(type),
            _ => [],
        });

    static bool IsListed(ISymbol member) => member switch
    {
        IMethodSymbol { MethodKind: MethodKind.Constructor } method => !(method.ContainingType.IsValueType && method.Parameters.IsEmpty),
        IMethodSymbol { MethodKind: MethodKind.UserDefinedOperator or MethodKind.Conversion } => !member.Name.StartsWith("op_Checked"),
        IMethodSymbol method => method is { MethodKind: MethodKind.Ordinary, CanBeReferencedByName: true },
        IFieldSymbol field => field.CanBeReferencedByName && field.Name != WellKnownMemberNames.EnumBackingFieldName,
        _ => member is IPropertySymbol or IEventSymbol,
    };
}

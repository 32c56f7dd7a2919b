namespace Ghostref.ApiTables;

static class Attributes
{
    /// <summary>The attribute's name without the <c>Attribute</c> suffix.</summary>
    public static string ShortName(this AttributeData use)
    {
        var name = use.AttributeClass?.Name ?? "";
        return name.EndsWith("Attribute") ? name[..^"Attribute".Length] : name;
    }
}

// Answers one JSON request a line, until its input ends.
using System.Text.Json;
using System.Text.Json.Serialization;
using Ghostref.Judge;

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };
using var input = new StreamReader(Console.OpenStandardInput());
using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
while (input.ReadLine() is { } line) output.WriteLine(JsonSerializer.Serialize(Reply(line), json));

object Reply(string line)
{
    try
    {
        return new { Answer = Answer(JsonSerializer.Deserialize<Request>(line, json)!) };
    }
    catch (Exception error)
    {
        return new { Failure = error is ArgumentException ? error.Message : error.ToString() };
    }
}

static object Answer(Request request) => request.Ask switch
{
    "uses" => new Project(request.Project!).Models().AsParallel().AsOrdered().Select(Uses.In).ToList(),
    "errors" => new Project(request.Project!).Errors(),
    "newErrors" => new ErrorComparison(new Project(request.Project!)).NewIn(request.Variants!),
    "run" => Runner.Run(request.Source!, request.Culture),
    _ => throw new ArgumentException($"Unknown request: {request.Ask}"),
};

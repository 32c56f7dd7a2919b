// The ways in which text leaves a program and comes back, by simple type name.
import type { Callee } from './callees.js';

interface Channel {
  /** Completes "written to …" and "read from …". */
  readonly place: string;
  readonly types: RegExp;
  /** The methods, constructors (`new`), properties and indexers (`[]`) that take text out. */
  readonly writes: RegExp;
  readonly reads?: RegExp;
}

const channels: readonly Channel[] = [
  { place: 'a file', types: /^File$/, writes: /^(Write|Append)All/, reads: /^Read/ },
  { place: 'a file', types: /^TextAsset$/, writes: /^new$/, reads: /^text$/ },
  {
    place: 'a file or stream',
    types: /^((Stream|Text|Binary)(Writer|Reader)|Stream)$/,
    writes: /^Write/,
    reads: /^Read/,
  },
  {
    place: 'saved preferences',
    types: /^(PlayerPrefs|EditorPrefs|EditorUserSettings|Registry|RegistryKey)$/,
    writes: /^Set(String|Value|ConfigValue)$/,
    reads: /^Get(String|Value|ConfigValue)$/,
  },
  {
    place: 'a settings file',
    types: /^(IniData|KeyData|KeyDataCollection|IConfiguration|IConfigurationSection|ConfigurationManager)$/,
    writes: /^(\[\]|Value|AddKey)$/,
    reads: /^(\[\]|Value|AppSettings)$/,
  },
  {
    place: 'XML',
    types: /^(Xml(Writer|Reader|Node|Element|Attribute|Document|Serializer)|X(Element|Attribute|Document|Text))$/,
    writes: /^(Write(?!Comment)|Set|CreateTextNode$|Add$|new$|Inner|Value$|Parse$|LoadXml$|Serialize$)/,
    reads: /^(Read|GetAttribute$|Inner|Value$|\[\]$)/,
  },
  {
    place: 'JSON',
    types:
      /^((Utf8)?Json(Text)?(Writer|Reader)|Json(Serializer|Convert|Utility|Node|Object|Array|Element|Document)|J(Token|Object|Array|Value|Property))$/,
    writes: /^(Write(?!Comment)|Serialize|Deserialize|ToJson$|FromJson|Parse$|Add$|new$|\[\]$)/,
    reads: /^(Deserialize|ReadAsString$|GetString$|Value$|\[\]$)/,
  },
  {
    place: 'a URL',
    types: /^(Uri|UriBuilder|Application|QueryHelpers)$/,
    writes: /^(new|Query|Path|OpenURL|AddQueryString)$/,
  },
  {
    place: 'the network',
    types:
      /^(UnityWebRequest|WWW|WWWForm|(Up|Down)loadHandler(Raw)?|Http(Client|RequestMessage|Content|\w*Headers)|(String|FormUrlEncoded)Content|Web(Client|Request)|IHeaderDictionary|(Client)?(Web)?Socket|UdpClient)$/,
    writes: /^(new$|Get|Post|Put|Patch|Delete|Send|Upload|Download|Create|Add|Append$|SetRequestHeader$|url$|\[\]$)/,
    reads: /^(text$|GetString|ReadAsString|DownloadString)/,
  },
  { place: 'a command line', types: /^(Process|ProcessStartInfo)$/, writes: /^(Start|Arguments|new)$/ },
  {
    place: 'the environment',
    types: /^Environment$/,
    writes: /^SetEnvironmentVariable$/,
    reads: /^Get(EnvironmentVariable|CommandLineArgs)$/,
  },
  { place: 'a database query', types: /^(I?Db|Sql|Sqlite|SQLite|MySql|Npgsql)Command$/, writes: /^(new|CommandText)$/ },
];

type Access = Pick<Callee, 'name' | 'owners'>;

export function placeWrittenBy({ name, owners }: Access): string | undefined {
  // A `StringWriter` is a `TextWriter` that only builds a string.
  if (owners.includes('StringWriter')) return undefined;
  return channels.find(({ types, writes }) => writes.test(name) && owners.some((owner) => types.test(owner)))?.place;
}

export function placeReadBy({ name, owners }: Access): string | undefined {
  if (owners.includes('StringReader')) return undefined;
  return channels.find(({ types, reads }) => reads?.test(name) && owners.some((owner) => types.test(owner)))?.place;
}

const inputControls = /(InputField|TextBox|TextField|TextBoxBase|ComboBox)$|^Entry$/;

/** Whether the call or property gives text that the user typed. */
export function isTypedByUser({ name, owners }: Access): boolean {
  if (/^(text|Text|value)$/.test(name)) return owners.some((owner) => inputControls.test(owner));
  if (/^(Delayed)?Text(Field|Area)$/.test(name)) return owners.some((owner) => owner.includes('GUI'));
  return name === 'ReadLine' && owners.includes('Console');
}

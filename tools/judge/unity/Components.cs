namespace UnityEngine
{
    public sealed partial class Camera : Behaviour
    {
        public static Camera main { get; }
        public float fieldOfView { get; set; }
        public extern Ray ScreenPointToRay(Vector3 pos);
        public extern Vector3 ScreenToWorldPoint(Vector3 position);
        public extern Vector3 WorldToScreenPoint(Vector3 position);
    }

    public sealed partial class Light : Behaviour
    {
        public float intensity { get; set; }
        public float range { get; set; }
        public Color color { get; set; }
        public extern void Reset();
    }

    public partial class Renderer : Component
    {
        public bool enabled { get; set; }
        public Bounds bounds { get; set; }
        public Material material { get; set; }
        public Material sharedMaterial { get; set; }
        public Material[] materials { get; set; }
    }

    public partial class MeshRenderer : Renderer { }
    public partial class SkinnedMeshRenderer : Renderer { public Mesh sharedMesh { get; set; } }
    public sealed partial class LineRenderer : Renderer { public extern void SetPosition(int index, Vector3 position); }
    public sealed partial class TrailRenderer : Renderer { public extern void Clear(); }

    public sealed partial class SpriteRenderer : Renderer
    {
        public Sprite sprite { get; set; }
        public Color color { get; set; }
    }

    public sealed partial class MeshFilter : Component
    {
        public Mesh mesh { get; set; }
        public Mesh sharedMesh { get; set; }
    }

    public sealed partial class Mesh : Object
    {
        public Vector3[] vertices { get; set; }
        public int vertexCount { get; }
        public extern void Clear();
    }

    public sealed partial class Shader : Object
    {
        public static extern Shader Find(string name);
        public static extern int PropertyToID(string name);
    }

    public partial class Material : Object
    {
        public extern Material(Shader shader);
        public extern Material(Material source);
        public Color color { get; set; }
        public Texture mainTexture { get; set; }
        public extern void SetFloat(string name, float value);
        public extern void SetColor(string name, Color value);
    }

    public sealed partial class MaterialPropertyBlock { }
    public sealed partial class Sprite : Object { public Texture2D texture { get; } }

    public partial class Texture : Object
    {
        public virtual int width { get; set; }
        public virtual int height { get; set; }
    }

    public sealed partial class Texture2D : Texture
    {
        public extern Texture2D(int width, int height);
        public extern void Apply();
    }

    public partial class RenderTexture : Texture
    {
        public extern RenderTexture(int width, int height, int depth);
        public extern void Release();
    }

    public sealed partial class ParticleSystem : Component
    {
        public bool isPlaying { get; }
        public extern void Play();
        public extern void Stop();
    }

    public enum SendMessageOptions { RequireReceiver, DontRequireReceiver }

    public partial class Animator : Behaviour
    {
        public float speed { get; set; }
        public extern void Play(string stateName);
        public extern void SetTrigger(string name);
        public extern void SetTrigger(int id);
        public extern void SetBool(string name, bool value);
        public extern void SetFloat(string name, float value);
        public static extern int StringToHash(string name);
    }

    public sealed partial class AudioClip : Object { public float length { get; } }

    public sealed partial class AudioSource : Behaviour
    {
        public AudioClip clip { get; set; }
        public float volume { get; set; }
        public float pitch { get; set; }
        public bool isPlaying { get; }
        public extern void Play();
        public extern void PlayOneShot(AudioClip clip);
        public extern void Stop();
    }
}

namespace UnityEngine.AI
{
    public sealed partial class NavMeshAgent : Behaviour { public extern bool SetDestination(Vector3 target); }
}

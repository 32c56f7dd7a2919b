namespace UnityEngine
{
    public partial class Rigidbody : Component
    {
        public Vector3 velocity { get; set; }
        public Vector3 position { get; set; }
        public float mass { get; set; }
        public bool isKinematic { get; set; }
        public bool useGravity { get; set; }
        public extern void AddForce(Vector3 force);
        public extern void Sleep();
        public extern void WakeUp();
    }

    public partial class Collider : Component
    {
        public bool enabled { get; set; }
        public bool isTrigger { get; set; }
        public Bounds bounds { get; }
        public Rigidbody attachedRigidbody { get; }
    }

    public partial class BoxCollider : Collider { public Vector3 size { get; set; } }
    public partial class SphereCollider : Collider { public float radius { get; set; } }
    public partial class CharacterController : Collider { public bool isGrounded { get; } }

    public partial class Collision
    {
        public Collider collider { get; }
        public GameObject gameObject { get; }
        public Rigidbody rigidbody { get; }
        public Transform transform { get; }
    }

    public partial struct RaycastHit
    {
        public Collider collider { get; }
        public Rigidbody rigidbody { get; }
        public Transform transform { get; }
        public Vector3 point { get; set; }
    }

    public partial struct LayerMask
    {
        public static extern int GetMask(params string[] layerNames);
        public static extern int NameToLayer(string layerName);
        public static extern implicit operator int(LayerMask mask);
        public static extern implicit operator LayerMask(int intVal);
    }

    public partial class Physics
    {
        public static extern bool Raycast(Vector3 origin, Vector3 direction, float maxDistance = 0);
        public static extern bool Raycast(Vector3 origin, Vector3 direction, out RaycastHit hitInfo, float maxDistance = 0);
        public static extern bool Raycast(Ray ray, out RaycastHit hitInfo, float maxDistance = 0);
        public static extern RaycastHit[] RaycastAll(Vector3 origin, Vector3 direction);
        public static extern int OverlapSphereNonAlloc(Vector3 position, float radius, Collider[] results);
        public static extern Collider[] OverlapSphere(Vector3 position, float radius);
        public static extern Collider[] OverlapSphere(Vector3 position, float radius, int layerMask);
    }

    public sealed partial class Rigidbody2D : Component
    {
        public Vector2 velocity { get; set; }
        public extern void AddForce(Vector2 force);
    }

    public partial class Collider2D : Behaviour { public Rigidbody2D attachedRigidbody { get; } }
    public sealed partial class BoxCollider2D : Collider2D { }

    public partial class Collision2D
    {
        public Collider2D collider { get; }
        public GameObject gameObject { get; }
    }
}

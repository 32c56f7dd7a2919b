using UnityEngine;

namespace Towers
{
    public class Gate : MonoBehaviour
    {
        public static Gate Main { get; private set; }

        public Vector3 Entrance => transform.position;

        void Start()
        {
            Main = this;
        }
    }
}

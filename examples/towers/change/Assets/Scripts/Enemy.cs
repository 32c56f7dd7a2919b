using UnityEngine;

namespace Towers
{
    public class Enemy : MonoBehaviour
    {
        [SerializeField] float walkSpeed = 1f;
        [SerializeField] float health = 10f;

        public void Hit(float damage)
        {
            health -= damage;
            if (health <= 0f) Destroy(gameObject);
        }

        void Awake()
        {
            FaceGate();
        }

        void FaceGate()
        {
            transform.LookAt(Gate.Main.Entrance);
        }

        void Update()
        {
            transform.Translate(Vector3.forward * (walkSpeed * Time.deltaTime));
        }
    }
}

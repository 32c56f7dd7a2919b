using System;
using UnityEngine;

namespace Towers
{
    public class Turret : MonoBehaviour
    {
        [SerializeField] float damage = 3f;

        Enemy target;

        public event Action Fired;

        public void Aim(Enemy enemy)
        {
            target = enemy;
        }

        public void Fire()
        {
            target?.Hit(damage);
            Fired?.Invoke();
        }
    }
}

using UnityEngine;

namespace Towers
{
    public class Wave : ScriptableObject
    {
        public float secondsBetweenEnemies = 2f;
    }
}

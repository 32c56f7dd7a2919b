using UnityEngine;

namespace Towers
{
    public class PauseMenu : MonoBehaviour
    {
        public void Resume(float speed = 1f)
        {
            Time.timeScale = speed;
            gameObject.SetActive(false);
        }
    }
}

"""Whatever reruns a study with some of its inputs overridden."""

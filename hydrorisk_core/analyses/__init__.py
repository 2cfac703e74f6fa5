"""From a study to a result: the only place where methods are joined."""

"""What runs in the workers. Operators keep to the task's memory, and spill the rest."""

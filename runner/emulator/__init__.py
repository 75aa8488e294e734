"""A virtual printer on a loopback port or a pseudo-terminal, which can act out faults."""

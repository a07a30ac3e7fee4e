//! What a group of agents can do together.

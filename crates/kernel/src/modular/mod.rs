//! Dense elimination modulo a prime.

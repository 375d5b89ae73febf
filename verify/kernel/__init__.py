"""The trusted part: it replays certificates in exact and outward-rounded arithmetic, and decides every verdict."""

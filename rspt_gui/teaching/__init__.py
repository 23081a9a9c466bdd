"""Tools for a lecture: playback, presentation, packet routes and trying your own tree."""

"""The commands of each menu. Each `install` is handed only what its commands need."""

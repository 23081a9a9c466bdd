"""Small tools that know nothing of networks: wording, threads, child processes and geometry."""

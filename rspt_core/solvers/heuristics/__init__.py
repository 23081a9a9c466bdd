"""Quick ways to a good tree, with no proof."""

"""The peers that measure signed distances to CAD models."""

"""What the two-link and the three-curve reducers share: rollers that stand in a wobbling generator."""

"""Reading and marking what students hand in."""

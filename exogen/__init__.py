"""Individual worksheets on measurement and uncertainty."""

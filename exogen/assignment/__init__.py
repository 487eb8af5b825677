"""The assignment folder: settings, class list, frozen sheets and results."""

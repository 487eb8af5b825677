"""From a folder (model.py and its texts) to an exercise that can draw fair sheets."""

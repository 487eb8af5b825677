import os

# Tests read the terminal in English, whatever this computer's language. The commands that they start inherit it.
os.environ["EXOGEN_LANG"] = "en"

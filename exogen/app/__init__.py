"""`exogen app`: the whole job in a browser. It calls the commands, and keeps nothing that the folder does not."""

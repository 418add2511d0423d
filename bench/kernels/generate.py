"""Usage: generate.py PEER MODEL FILE. Writes the peer's C++ and prints the seconds that took."""

import sys
import time
from pathlib import Path

from models import MODELS
from peers import PEERS


def main() -> None:
    peer, name, path = sys.argv[1:]
    model = next(model for model in MODELS if model.name == name)
    start = time.process_time()
    text = PEERS[peer](model)
    print(time.process_time() - start)
    Path(path).write_text(text)


if __name__ == "__main__":
    main()

"""Games that once failed: a folder of ordinary game files."""

import hashlib
import json
import os
from pathlib import Path

from solver import Game, InputError, read_games
from solver.files.games import game_document
from solver.files.storage import write_file
from verify.side_jobs import warn


def read_corpus(folder: Path) -> list[Game]:
    """The games of every file in the folder, which need not exist yet."""
    if os.path.exists(folder) and not os.path.isdir(folder):
        raise InputError(f"corpus: {folder} is not a folder")
    try:
        paths = sorted(folder.iterdir()) if os.path.isdir(folder) else []
    except OSError as error:
        raise InputError(f"corpus: cannot read {folder}: {error.strerror}") from None
    stored = [path for path in paths if path.suffix.lower() in (".json", ".jsonl", ".toml")]
    for path in paths:
        if path not in stored and not path.name.startswith((".", "README")):
            warn(f"{path} is not replayed: a corpus holds .json, .jsonl and .toml files")
    return [game for path in stored for game in read_games(path)]


def save_game(folder: Path, game: Game) -> Path:
    """The file is named after its content, so a game is stored once."""
    text = json.dumps(game_document(game)) + "\n"
    write_file(path := Path(folder, f"{hashlib.sha256(text.encode()).hexdigest()[:12]}.json"), text)
    return path

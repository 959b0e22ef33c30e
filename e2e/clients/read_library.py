"""Reads every board with BASC-py4chan, as a script of its users would, and prints what it got as JSON."""

import hashlib
import json

import basc_py4chan
import requests


def read_post(post: basc_py4chan.Post) -> dict:
    read = {"no": post.post_id, "text": post.text_comment, "year": post.datetime.year}
    if post.has_file:
        answer = post.file.file_request()
        read["file"] = {
            "name": post.file.filename_original,
            "statedMd5": post.file.file_md5_hex,
            "md5": hashlib.md5(answer.content).hexdigest() if answer.ok else None,
        }
    return read


def read_thread(thread: basc_py4chan.Thread) -> dict:
    return {
        "archived": thread.archived,
        "posts": [read_post(post) for post in thread.all_posts],
        "slug": thread.semantic_slug,
        "hasPage": requests.get(thread.semantic_url).ok,
        "newPosts": thread.update(),
    }


def read_board(board: basc_py4chan.Board) -> dict:
    pages = range(1, board.page_count + 1)
    listings = {
        "catalog": board.get_all_threads,
        "index": lambda: [thread for page in pages for thread in board.get_threads(page)],
        "threads": lambda: [board.get_thread(no) for no in board.get_all_thread_ids() if board.thread_exists(no)],
    }
    read = {}
    for name, list_threads in listings.items():
        board.clear_cache()
        read[name] = {thread.id: read_thread(thread) for thread in list_threads()}
    return read


print(json.dumps({board.name: read_board(board) for board in basc_py4chan.get_all_boards()}))

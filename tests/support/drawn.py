"""Drawings read back from their files, as a user's CAD program would."""

import ezdxf
import numpy as np
from toy import job_for

from cadgen.outputs.drawing.writer import write_drawing


def draw(model, folder):
    write_drawing(job_for(model, folder=folder))
    return read(folder)


def read(folder):
    return ezdxf.readfile(folder / "section.dxf").modelspace()


def labels(space):
    """Each dimension by the text that it shows."""
    return [(entity.get_geometry_block().query("TEXT")[0].dxf.text, entity) for entity in space.query("DIMENSION")]


def leader_ends(space):
    """By item number, where the leader from its balloon ends."""
    leaders = [np.array(line.get_points("xy")) for line in space.query('LWPOLYLINE[layer=="BALLOONS"]')]
    return {
        int(text.dxf.text): min(leaders, key=lambda line: np.linalg.norm(line[0] - text.dxf.align_point.vec2))[1]
        for text in space.query('TEXT[layer=="BALLOONS"]')
    }


def colliding_texts(space):
    """Pairs of texts whose boxes overlap, by ezdxf's measure of the font and not the drawing's own."""
    from ezdxf.tools.text_size import text_size

    texts = [*space.query("TEXT")]
    texts += [text for entity in space.query("DIMENSION") for text in entity.get_geometry_block().query("TEXT")]
    boxes = []
    for text in texts:
        size, turn = text_size(text), np.radians(text.dxf.rotation)
        along, middle = np.array([np.cos(turn), np.sin(turn)]), np.array(text.dxf.align_point.vec2)
        middle += along * size.width / 2 * (text.dxf.halign == 0)
        half = (np.abs(along) * size.width + np.abs(along[::-1]) * size.cap_height) / 2
        boxes.append((middle - half, middle + half))
    low, high = np.array(boxes).transpose(1, 0, 2)
    touching = np.triu(((low[:, None] < high) & (high[:, None] > low)).all(axis=2), 1)
    return [(texts[first].dxf.text, texts[second].dxf.text) for first, second in np.argwhere(touching)]

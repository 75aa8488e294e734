"""From a syntax tree and data to an optimized program.

script/ or receiptline/    run the template over the data, and give a document of typed blocks
layout/                    measures and places the blocks, and gives a frame
lower/                     takes the cheapest true form of each part of the frame, and gives a program
passes/                    make the program smaller, without changing a dot

`stages.py` joins the two in the middle. No module here knows a printer's commands.
"""

SELECT d.s AS x, d.o AS y, z.o AS size FROM depends d JOIN size z ON z.s = d.o ORDER BY z.value DESC, x, y

SELECT a.s AS x, a.o AS small, b.s AS y, b.o AS large FROM size a JOIN depends d USING (s) JOIN size b ON b.s = d.o
WHERE a.value >= 50 AND b.value > 100 * a.value

SELECT s AS x, n.o AS name, m.o AS mail
FROM worksFor w JOIN type t USING (s) JOIN name n USING (s) JOIN emailAddress m USING (s)
WHERE w.o = id('<http://www.Department0.University0.edu>') AND t.o = id('ub:FullProfessor')

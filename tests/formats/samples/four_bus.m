function mpc = four_bus
%FOUR_BUS  A small case written for these tests. It's 100% made up; mpc.bus = [ in a comment means nothing.
mpc.version = '2';
mpc.baseMVA = 100;

%{
mpc.gen = [ 9 9 9 ];
%}
%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	135/sqrt(3)	1	1.1	0.9;
	2	1	2.5	1	0	0	1	1	0	135	1	1.1	0.9;	% the town
	3	2	1e1	4	0	0	1	1	0	135	1	1.1	0.9
	40, 1, -1, 0, 0, 0, 1, 1, 0, ... a wind farm
	135, 1, 1.1, 0.9; 5 4 7 0 0 0 1 1 0 135 1 1.1 0.9;
];

mpc.gen = [
	1	10	0	Inf	-Inf	1	100	1	Inf	0;
	2	0	0	9	-9	1	100	0	20	0;
	2	-1	0	0	-1	1	100	1	0	-1;
	3	0	0	9	-9	1	100	1	0	0;
];

mpc.branch = [
	1	2	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	2	3	0.01	0.1	0	0	0	0	1.02	0	1	-360	360;
	1	3	0.01	0.1	0	0	0	0	0	0	0	-360	360;
	3	5	0.01	0.1	0	0	0	0	0	0	1	-360	360;
];

mpc.bus_name = { 'North % ]'; 'mpc.gen = ['; 'c'; 'd'; 'e' };
mpc.dcline = [ 3 40 1 0 0 0 0 1 1 -10 10 -9 9 -9 9 0 0 ];

<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Equator"><coordinates><x>0.0</x><y>0.0</y></coordinates></node>
   <node id="North"><coordinates><x>0.0</x><y>1.0</y></coordinates></node>
   <node id="West"><coordinates><x>-1.0</x><y>0.0</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Equator</source><target>North</target></link>
   <link id="L2"><source>Equator</source><target>West</target></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>North</source><target>West</target><demandValue>9.0</demandValue></demand>
 </demands>
</network>
